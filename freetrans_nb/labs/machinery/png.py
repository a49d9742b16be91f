"""A quick writer of PNG files. Pillow takes four times as long, as it tries five filters a row."""

import struct
import zlib

import numpy as np
from PIL import Image

BAND = 16  # rows that are compressed together
# The start of a zlib stream, and its last block, which is empty. A checksum follows that.
OPENING, CLOSING = b"\x78\x01", b"\x03\x00"


class PngWriter:
    """Compresses a picture in bands of rows, and only those that differ from the last picture's."""

    def __init__(self) -> None:
        self._bands: dict[int, tuple[bytes, bytes]] = {}  # by its first row: plain and compressed

    def write(self, pixels: np.ndarray) -> bytes:
        """The PNG file for an opaque RGBA array."""
        height, width, _ = pixels.shape
        rgb = np.frombuffer(Image.fromarray(pixels).tobytes("raw", "RGB"), np.uint8)
        rows = np.pad(rgb.reshape(height, -1), [(0, 0), (1, 0)])  # 0 means "no filter"
        bands = [self._compress(k, rows[k : k + BAND].tobytes()) for k in range(0, height, BAND)]
        data = b"".join([OPENING, *bands, CLOSING, struct.pack(">I", zlib.adler32(rows.data))])
        header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)  # 8 bits for each of RGB
        png = b"\x89PNG\r\n\x1a\n"
        for chunk in (b"IHDR" + header, b"IDAT" + data, b"IEND"):
            png += struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        return png

    def _compress(self, row: int, band: bytes) -> bytes:
        """Blocks of zlib's format that refer to no others, and so may follow any."""
        if row not in self._bands or self._bands[row][0] != band:
            packer = zlib.compressobj(level=1, wbits=-15, memLevel=6)  # quick, and with no header
            self._bands[row] = band, packer.compress(band) + packer.flush(zlib.Z_SYNC_FLUSH)
        return self._bands[row][1]
