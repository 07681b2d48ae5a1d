SLIPS = {
    "10.1": ("2 / 5", "1 / 2", "sum"),
    "10.2": (".any(axis=1)", ".sum(axis=1)", "its chance is"),
    "10.3": ("[1, 0, 1,", "[1, 1, 0,", "no contradiction"),
}
