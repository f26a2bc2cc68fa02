"""The check of the layers, on the source and on copies of it with a fault."""

import shutil

from support import SOURCE, CommandTest


class Layers(CommandTest):
    program = [SOURCE / "scripts/checks/layers.py"]

    def test_the_source_passes_and_each_fault_is_named(self):
        for folder in ["docs", "host", "include", "kernels"]:
            shutil.copytree(SOURCE / folder, self.folder / folder)
        self.run_line(".")
        for name, text, said in [
            ("kernels/new.cuh", '#include "searcher/engine/session.h"', "from a folder below"),
            (
                "host/searcher/engine/new.h",
                '#include "searcher/jobs/parts.h"',
                "from a folder below",
            ),
            ("host/cli/commands/new.cpp", '#include "common/system/json.h"', "writers belong"),
            ("host/common/math/new.cpp", 'auto text = "use --burst";', "names the option --burst"),
            ("host/new.cpp", "", "is not in the table"),
        ]:
            (self.folder / name).write_text(text)
            self.assertRegex(self.run_line(".", 1).stderr, f"^{name}: .*{said}")
            (self.folder / name).unlink()
