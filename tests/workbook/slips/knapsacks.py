SLIPS = {
    "8.1": ("13", "12", "ancestors"),
    "8.2": ("value > kept", "value >= kept", "beaten by"),
    "8.3": ("1.5", "1", "not fooled"),
}
