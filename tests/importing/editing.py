"""Importing a copy of the project in skerry/ with some of its text changed."""

import omjax

CONFIG = "project/config/base.yaml"


def edited(project, *edits):
    for file, old, new in edits:
        text = (project / file).read_text()
        assert old in text
        (project / file).write_text(text.replace(old, new, 1))
    return omjax.import_wombat(project / CONFIG, project.parent / "farm.yaml")
