SLIPS = {
    "5.1": ("13", "14", "share a vertex"),
    "5.2": ("key=worth, default", "key=len, default", "not the best"),
    "5.3": ('"b": 2', '"b": 9', "spoil"),
    "6.1": ("11 / 3", "35 / 9", "other arm"),
    "6.2": ("[path]", "[path[-1:]]", "outside the ball"),
    "6.3": ("7.9", "9", "not over 3"),
}
