"""Where columns come from: enumeration and labelling."""
