import pytest

import omjax
from omjax.files.text import decode


def test_a_stray_byte_spoils_one_letter_of_a_utf8_file():
    assert decode("Rødsand, Ærø og Læsø ".encode() + b"\xff", "f") == "Rødsand, Ærø og Læsø \ufffd"


def test_western_accents_are_read_without_a_word():
    assert decode("Rødsand 20°".encode("cp1252"), "f") == "Rødsand 20°"


def test_another_code_page_is_named_as_a_guess():
    with pytest.warns(omjax.Notice, match="f: this is not UTF-8, and was read as"):
        text = decode("name: Ветропарк\nturbines: 36\n".encode("cp1251"), "f")
    assert text.endswith("\nturbines: 36\n")
