"""What the FGS export's `addml.xml` is made of."""
