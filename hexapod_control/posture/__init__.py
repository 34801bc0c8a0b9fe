"""Body pose, levelling and virtual model control."""
