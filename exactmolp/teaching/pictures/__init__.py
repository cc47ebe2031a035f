"""Pictures. The geometry is exact; floats only say where the ink goes."""
