"""What a still says, since it is read when no kernel is left."""

import asyncio

from freetrans_nb import labs
from freetrans_nb.labs.machinery import still


def test_the_still_of_a_run_under_way_does_not_say_that_it_is_running(monkeypatch):
    written = []

    def note_caption(pixels, paragraphs):
        written.extend(paragraphs)
        return pixels

    async def picture_a_run():
        lab = labs.Example1Lab(n=100, rho=0.005)
        lab.pause_button.click()
        while "running" not in lab.status_line.value:
            await asyncio.sleep(0.01)
        monkeypatch.setattr(still, "_with_caption", note_caption)
        lab._repr_mimebundle_()
        lab.close()

    asyncio.run(asyncio.wait_for(picture_a_run(), 120))
    status, _, advice = written
    assert "running" not in status and "mid-run" in status
    assert "Restart Kernel and Run All Cells" in advice
