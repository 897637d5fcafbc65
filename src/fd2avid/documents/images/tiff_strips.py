"""Find lost sectors in compressed strips. A decoder may take the zeros for the strip's end, or for pixels."""

from fd2avid.documents.damage import lost_data
from fd2avid.documents.images.tiff_pages import GROUP_3, GROUP_4, HUFFMAN, LZW, PACKBITS, Strip, Tag, TiffPage

_IMPOSSIBLE_RUNS = {
    GROUP_4: bytes(4),  # No code has more than eleven zero bits.
    HUFFMAN: bytes(4),
    GROUP_3: bytes(256),  # A fax may fill a line with zeros, but for no more than 40 ms.
    LZW: bytes(32),  # After two codes for a zero, there is a code for two zeros.
    PACKBITS: bytes(256),  # A literal run has at most 128 bytes.
}
_END_OF_FAX_BLOCK = "000000000001" * 2


def check_zero_runs(page: TiffPage, strip: Strip, content: bytes) -> None:
    """Raise `Damaged` if the strip has a run of zeros that is not padding after its end."""
    run = _IMPOSSIBLE_RUNS.get(page.compression)
    place = content.find(run) if run else -1
    if place < 0:
        return
    if page.compression == GROUP_4:
        is_padding = _has_end_of_block(content[:place], page)
    else:
        # If these zeros stand for lost data, the decoder runs out of it.
        is_padding = content.count(0, place) == len(content) - place
    if not is_padding:
        raise lost_data(strip.start + place)


def _has_end_of_block(content: bytes, page: TiffPage) -> bool:
    step = -1 if page.value(Tag.FillOrder) == 2 else 1
    bits = "".join(f"{byte:08b}"[::step] for byte in content)
    return _END_OF_FAX_BLOCK in bits
