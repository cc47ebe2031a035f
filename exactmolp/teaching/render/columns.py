"""Fits a table to a page of fixed width."""


def shared_widths(natural: list[int], room: int) -> list[int]:
    """Narrow columns keep their width, and the wide ones share what is left."""
    cap = max(natural, default=0)
    while cap > 1 and sum(min(width, cap) for width in natural) > room:
        cap = min(cap - 1, room)
    return [min(width, cap) for width in natural]
