"""What a new user meets first: a toolkit installed late, or a container's process 1."""

import os
import re
import shutil
import signal
import subprocess
import unittest
from pathlib import Path

from support import BUILD, SANITIZED, SOURCE, CommandTest, wait_until

AS_PROCESS_1 = ["unshare", "--map-root-user", "--pid", "--fork", "--kill-child"]


# Slow: it configures the project many times.
@unittest.skipIf(SANITIZED, "no code of the library is run")
@unittest.skipUnless((BUILD / "cuda-architectures").exists(), "this build has no CUDA")
class Toolkits(CommandTest):
    def configure(self, *options, status=0, **environment):
        """With the toolkit and host compiler that the build under test was given."""
        given = {"CUDACXX": cached("CMAKE_CUDA_COMPILER")}
        given["CUDAHOSTCXX"] = cached("CMAKE_CUDA_HOST_COMPILER")
        words = ["cmake", "-S", SOURCE, "-B", "build", "-G", "Ninja", "-DBURSTCODE_MPI=OFF"]
        settings = os.environ | given | environment
        settings.pop("CUDAARCHS", None)
        result = self.execute([*words, *options], status, env=settings)
        return " ".join((result.stdout + result.stderr).split())

    def script(self, name, body):
        path = self.folder / name
        path.write_text(f"#!/bin/sh\n{body}\n")
        path.chmod(0o755)
        return path

    def test_a_toolkit_that_is_installed_later_is_found(self):
        self.assertIn("CPU alone: no CUDA Toolkit", self.configure(CUDACXX="/missing/nvcc"))
        old = self.script("nvcc", "echo release 11.8")
        self.assertIn("is of toolkit 11.8. Install", self.configure(CUDACXX=str(old)))
        self.assertIn("CUDA architectures: 75;80-real;", self.configure())

    def test_a_local_build_is_for_the_gpus_that_are_here(self):
        path = f"{self.folder}:{os.environ['PATH']}"
        answers = {
            "echo 8.6; echo 8.6": "86",
            "echo 8.9; echo 99.0": "89;75-virtual",
            "echo cannot reach driver 8.0; exit 9": "75-virtual",
        }
        for answer, architectures in answers.items():
            self.script("nvidia-smi", answer)
            output = self.configure("-DBURSTCODE_GPUS=local", PATH=path)
            self.assertIn(f"CUDA architectures: {architectures} ", output)
        self.script("nvidia-smi", "echo 3.5")
        self.assertIn("sm_35, so that GPU will be left out", self.configure(PATH=path))

    def test_a_host_compiler_is_used_but_not_its_older_library(self):
        broken = self.script("broken", "exit 1")
        output = self.configure(f"-DCMAKE_CUDA_HOST_COMPILER={broken}")
        self.assertRegex(output, "CPU alone: .* could not compile a test program")

        older = self.folder / "lib/gcc/any-linux-gnu/1"
        older.mkdir(parents=True)
        real = cached("CMAKE_CUDA_HOST_COMPILER") or nvccs_own_host_compiler()
        wrapper = self.script("g++", f'exec {real} "$@" -L{older}')
        self.configure(f"-DCMAKE_CUDA_HOST_COMPILER={wrapper}")
        found = next(self.folder.glob("build/CMakeFiles/*/CMakeCUDACompiler.cmake")).read_text()
        self.assertIn(str(older), found)
        commands = self.execute(["ninja", "-C", "build", "-t", "commands", "burstcode"]).stdout
        self.assertIn(f"-ccbin={wrapper}", commands)
        self.assertRegex(commands, "-o burstcode .*cudart_static")
        self.assertNotIn(str(older), commands)

        output = self.configure(f"-DCMAKE_CUDA_HOST_COMPILER={broken}", status=1)
        self.assertIn("already set up with another host compiler", output)


def cached(name):
    found = re.search(rf"(?m)^{name}:\w+=(.*)", (BUILD / "CMakeCache.txt").read_text())
    return found[1] if found else ""


def nvccs_own_host_compiler():
    """A packaged toolkit puts its own g++ first on the PATH."""
    packaged = Path("/usr/lib/nvidia-cuda-toolkit/bin/g++")
    return packaged if packaged.exists() else shutil.which("g++")


class Process1(CommandTest):
    def test_a_command_that_does_not_search_ends_on_a_signal(self):
        if not shutil.which("unshare") or self.execute([*AS_PROCESS_1, "true"], None).returncode:
            self.skipTest("this user cannot make a namespace")
        for number in [signal.SIGTERM, signal.SIGINT]:
            program = AS_PROCESS_1 + self.program
            process = self.start("encode RDS --n 26 --burst 5", program, stdin=subprocess.PIPE)
            children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
            wait_until(children.read_text)
            command = int(children.read_text())
            wait_until(lambda pid=command, number=number: handles(pid, number), 20)
            os.kill(command, number)
            self.assertEqual(process.wait(60), 128 + number)


def handles(pid, number):
    status = Path(f"/proc/{pid}/status").read_text()
    return (
        "burstcode" in status and int(status.split("SigCgt:")[1].split()[0], 16) >> number - 1 & 1
    )
