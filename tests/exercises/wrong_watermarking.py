def one_pixel_brighter(y):
    forged = y.copy()
    forged[0, 0] += 1
    return forged


def first_repeat_only(h, bits, w):
    return h.reshape(-1, bits, 2, w)[0].sum(axis=2).argmax(axis=1)


WRONG = [
    ("forge", lambda y: y, "unchanged"),
    ("forge", one_pixel_brighter, "seal is broken"),
    ("forge", lambda y: y + 0.5, "whole numbers"),
    ("read_bits", lambda h, bits, w: h.reshape(-1, bits, 2, w).sum((0, 3)).argmin(1), "inverted"),
    ("read_bits", first_repeat_only, "all of a bit's slots"),
    ("read_bits", lambda h, bits, w: "10", "not a string"),
]
