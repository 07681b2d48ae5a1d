from itertools import combinations


def label_faults(figure):
    """Labels that overlap one another or leave the page, in a figure that has been drawn."""
    texts = [text for ax in figure.axes for text in (*ax.texts, ax.title)]
    texts = [text for text in texts if text.get_text() and text.get_visible()]
    boxes = [(text.get_text(), text.get_window_extent().padded(-1.5)) for text in texts]
    boxes += [("the legend", legend.get_window_extent().padded(-6)) for legend in figure.legends]
    faults = [
        f"{a} on {b}" for (a, here), (b, there) in combinations(boxes, 2) if here.overlaps(there)
    ]
    inside = figure.bbox.contains
    return faults + [
        f"{a} is cut off" for a, box in boxes if not (inside(*box.min) and inside(*box.max))
    ]
