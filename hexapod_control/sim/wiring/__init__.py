"""What joins the emulated devices to the real drivers, with its delays and faults."""
