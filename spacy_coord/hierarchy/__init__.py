"""`coord_legal_hierarchy`: the drafting rule for 及び, 並びに, 又は and 若しくは."""
