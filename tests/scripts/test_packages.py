"""Where scripts/install-deps takes packages from. Each installer is a mock that logs its calls."""

import re
import shutil
import unittest

from support import SANITIZED, SOURCE, CommandTest

TOOLS = "bash cat dirname env grep head id mkdir readlink sed sort touch".split()
OLD_SYSTEMS = [
    'ID=ubuntu\nVERSION_ID="22.04"\nPRETTY_NAME="Old 1"',
    'ID=debian\nVERSION_ID="11"\nPRETTY_NAME="Old 2"',
    'ID=linuxmint\nVERSION_ID="21"\nUBUNTU_CODENAME=jammy\nPRETTY_NAME="Old 3"',
]


@unittest.skipIf(SANITIZED, "no code of the library is run")
class Packages(CommandTest):
    def setUp(self):
        super().setUp()
        (self.folder / "bin").mkdir()
        for tool in TOOLS:
            (self.folder / "bin" / tool).symlink_to(shutil.which(tool))

    def mock(self, name, body=""):
        path = self.folder / "bin" / name
        path.write_text(f'#!/bin/sh\necho {name} "$@" >>"{self.folder}/calls"\n{body}\n')
        path.chmod(0o755)

    def mock_gpus(self, banner, capabilities):
        shutil.rmtree(self.folder / "conda", ignore_errors=True)
        self.mock("micromamba")
        self.mock("nvidia-smi", f"[ $# = 0 ] && echo '{banner}' || printf '%s\\n' {capabilities}")

    def install(self, groups="build", status=0, release="ID=rhel", **settings):
        """Gives what it printed, and the calls that it made."""
        (self.folder / "os-release").write_text(release)
        (self.folder / "calls").write_text("")
        environment = {
            "PATH": f"{self.folder}/bin",
            "OS_RELEASE": f"{self.folder}/os-release",
            "BURSTCODE_CONDA_FOLDER": f"{self.folder}/conda",
            "CUDACXX": "missing",
        }
        words = [SOURCE / "scripts/install-deps", *groups.split()]
        result = self.execute(words, status, env=environment | settings)
        return result.stderr, (self.folder / "calls").read_text()

    def test_an_old_system_with_no_conda_is_told_how_to_get_one(self):
        self.mock("apt-get")
        for release in OLD_SYSTEMS:
            said, calls = self.install(status=1, release=release)
            self.assertRegex(said, r"(?s)Old \d.*Debian 12.*Ubuntu 24.04.*micromamba is one file")
            self.assertEqual(calls, "")

    def test_each_of_the_three_tools_serves_with_conda_forge_alone(self):
        self.mock("apt-get")
        for tool, release in zip(["conda", "mamba", "micromamba"], OLD_SYSTEMS, strict=True):
            shutil.rmtree(self.folder / "conda", ignore_errors=True)
            self.mock(tool)
            _, calls = self.install(release=release)
            place = re.escape(f"--prefix {self.folder}/conda/env")
            self.assertRegex(
                calls,
                f"^{tool} create .*{place} --override-channels --channel conda-forge .*libhwy.*\n$",
            )

    def test_it_adds_only_what_is_missing(self):
        self.mock("micromamba", f'mkdir -p "{self.folder}/conda/env/conda-meta"')
        self.assertNotRegex(self.install()[1], "gtest|cuda")
        self.assertEqual(self.install()[1], "")
        self.assertRegex(self.install("build test")[1], "^micromamba install .*gtest")
        self.assertEqual(self.install()[1], "")

    def test_a_failed_installation_is_tried_again(self):
        self.mock("micromamba", "exit 7")
        self.install(status=7)
        self.mock("micromamba")
        self.assertIn("create", self.install()[1])

    def test_a_gpu_with_no_toolkit_gets_one_that_its_driver_can_load(self):
        for banner, capabilities, versions in [
            ("Driver Version: 550.54  CUDA Version: 12.4 |", "8.6", ">=12,<=12.4"),
            ("KMD Version: 610.10  CUDA UMD Version: 13.3 |", "12.0", ">=12,<=13.3"),
            ("Driver Version: 580.65  CUDA Version: 13.0 |", "7.5", ">=12,<=13.0"),
            ("Driver Version: 580.65  CUDA Version: 13.0 |", "8.9 6.1", ">=12,<13"),
            ("Driver Version: 550.54  CUDA Version: 12.4 |", "7.0", ">=12,<=12.4"),
            ("Some later wording", "9.0", ">=12,<13"),
        ]:
            self.mock_gpus(banner, capabilities)
            self.assertIn(f"cuda-nvcc cuda-version{versions} ", self.install()[1], banner)

    def test_a_driver_that_is_too_old_is_named(self):
        self.mock_gpus("Driver Version: 470.57  CUDA Version: 11.4 |", "")
        said, calls = self.install()
        self.assertRegex(said, "CUDA 11.4.*CPU alone.*driver 525")
        self.assertNotIn("cuda", calls)

    def test_an_old_gpu_gets_toolkit_12_beside_the_systems_13(self):
        self.mock_gpus("CUDA Version: 13.0", "6.1")
        self.mock("nvcc", "echo release 13.0")
        self.assertIn("cuda-nvcc cuda-version>=12,<13 ", self.install(CUDACXX="nvcc")[1])

    def test_a_toolkit_gets_a_compiler_that_it_accepts(self):
        self.mock("micromamba")
        self.mock("nvidia-smi", "echo CUDA Version: 12.4")
        self.mock("nvcc", "echo release 12.2")
        (self.folder / "include/crt").mkdir(parents=True)
        (self.folder / "include/crt/host_config.h").write_text("#if __GNUC__ > 12\n")
        _, calls = self.install(CUDACXX="nvcc")
        self.assertIn(" gxx<13 ", calls)
        self.assertNotIn("cuda-nvcc", calls)

    def test_the_variable_chooses_and_an_environment_is_then_kept_to(self):
        self.mock("micromamba")
        self.mock("apt-get")
        self.mock("dpkg-query", "printf installed")
        debian = 'ID=debian\nVERSION_ID="12"'
        self.assertNotIn("mamba", self.install(release=debian)[1])
        self.assertEqual(self.install(BURSTCODE_PACKAGES="system")[1], "")
        self.assertIn("apt, conda or system", self.install(status=2, BURSTCODE_PACKAGES="yum")[0])
        self.assertIn("mamba", self.install(release=debian, BURSTCODE_PACKAGES="conda")[1])
        self.assertIn("mamba", self.install("test", release=debian)[1])
        self.assertNotIn("mamba", self.install("dev", release=debian, BURSTCODE_PACKAGES="apt")[1])
