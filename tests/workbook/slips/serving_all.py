SLIPS = {
    "1.1": ("BCEF", "BEF", "still unclaimed"),
    "1.2": ("d[u, v] >", "d[u, v] >=", "Separation fails"),
    "1.3": ("radii=[1, 20]", "radii=[1, 2]", "not yet over ten times"),
    "1.5": ('"C"', '"B"', "in any order"),
    "2.1": ("10", "12", "cheapest site"),
    "2.2": ("<= budget", "< budget", "gave up"),
    "2.3": ("0.01", "-0.5", "not over 2.9"),
    "9.1": ("12", "4", "Round n / k up"),
    "9.2": ("np.ceil", "np.floor", "The ball of radius"),
    "9.3": ("corners), 3", "corners), 8", "more than 1"),
}
