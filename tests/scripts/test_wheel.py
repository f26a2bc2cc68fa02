"""What scripts/release/build-wheel does to a wheel's metadata, on a folder laid out as one."""

import shutil
from email.parser import Parser

from support import BUILD, SOURCE, CommandTest, rows_of


class Licences(CommandTest):
    program = [SOURCE / "scripts/release/wheel_licences.py"]

    def setUp(self):
        super().setUp()
        self.licences = self.folder / "burstcode-9.dist-info/licenses"
        self.metadata = self.licences.parent / "METADATA"
        self.licences.mkdir(parents=True)
        self.metadata.write_text("Name: burstcode\nLicense: MIT\n\nLicense and more text.\n")
        # The build's own list, with stand-ins for texts that this system may not have.
        shutil.copy(BUILD / "licenses/parts.csv", self.licences)
        for part in rows_of((self.licences / "parts.csv").read_text()):
            (self.licences / part["name"]).mkdir()
            (self.licences / part["name"] / "text").touch()

    def test_the_metadata_names_every_licence_and_text(self):
        self.run_line(".")
        metadata = Parser().parsestr(self.metadata.read_text())
        self.assertIsNone(metadata["License"])
        self.assertRegex(metadata["License-Expression"], "^MIT AND Apache-2.0 AND .*BSD-2")
        self.assertIn("highway/text", metadata.get_all("License-File"))
        self.assertEqual(metadata.get_payload(), "License and more text.\n")

    def test_a_missing_text_is_refused(self):
        shutil.rmtree(self.licences / "xxhash")
        self.assertIn("xxhash", self.run_line(".", 1).stderr)
