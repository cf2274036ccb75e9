def text_in(element):
    parts = [element.text or ""]
    for child in element:
        parts += ["" if child.tag == "Rt" else text_in(child), child.tail or ""]
    return "".join(parts)
