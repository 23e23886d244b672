import pytest

from crittables.common.text import decode

UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("encoding", UNICODE)
@pytest.mark.parametrize("text", ["1\n", "時間,Größe\n1,2\n"])
def test_unicode_with_or_without_a_mark(text, encoding):
    assert decode(text.encode(encoding), "f") == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Größe;Länge µm;€\n", "cp1252"),
        ("Время;Отказ\n", "cp1251"),
        ("Czas działania;błąd\n", "cp1250"),
        ("時間,故障\n", "cp932"),
    ],
)
def test_code_pages(text, encoding):
    text += "1;2\n" * 500
    assert decode(text.encode(encoding), "f") == text


def test_line_ends():
    assert decode(b"a\r\nb\rc\r\r\nd\n\x1a", "f") == "a\nb\nc\nd\n"


@pytest.mark.parametrize(
    "data", [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", bytes(range(256)), b"\0" * 64, b"hours,failed\0\n1,1\n\n"]
)
def test_binary_data_is_refused(data):
    with pytest.raises(ValueError, match="photo is not a text file"):
        decode(data, "photo")


def test_a_cut_file_is_not_guessed_at():
    with pytest.raises(ValueError, match="marked as UTF-16-LE but is damaged"):
        decode("12".encode("utf-16")[:-1], "f")
