def junctions(s): return []
