import weakref

import pytest
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.media_file_storage import MediaFileStorageError
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage

from pages.common.served_files import clean_up


@pytest.fixture
def files():
    return MediaFileManager(MemoryMediaFileStorage("/media"))


@pytest.fixture
def wait(files):
    """wait(n) is n turns of the timer."""
    unused = set()

    def turns(count):
        nonlocal unused
        for _ in range(count):
            unused = clean_up(files, unused)

    return turns


def served(files, url):
    file = files.read_file(url.removeprefix("/media/").split(".")[0])
    return file and file.content


def test_what_a_page_still_shows_stays(files, wait):
    sound, button = files.add(b"sound", "audio/wav", "1"), files.add_deferred(lambda: b"table", "text/csv", "2")
    wait(5)
    assert served(files, sound) == b"sound"
    assert served(files, files.execute_deferred(button)) == b"table"


def test_what_a_rerun_replaced_stays_for_one_turn_and_is_then_freed(files, wait):
    def build():
        return b"table"

    sound, button = files.add(b"sound", "audio/wav", "1"), files.add_deferred(build, "text/csv", "2")
    build = weakref.ref(build)
    wait(1)
    files.clear_session_refs()
    wait(1)
    assert served(files, sound) == b"sound"
    assert served(files, files.execute_deferred(button)) == b"table"
    wait(1)
    assert served(files, sound) is None
    assert build() is None
    with pytest.raises(MediaFileStorageError):
        files.execute_deferred(button)


def test_each_click_gives_its_file_the_whole_time_again(files, wait):
    button = files.add_deferred(lambda: b"table", "text/csv", "1")
    for _ in range(3):
        url = files.execute_deferred(button)
        wait(2)
        assert served(files, url) == b"table"
    wait(1)
    assert served(files, url) is None
