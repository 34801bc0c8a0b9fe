"""What `World` is made of: the MuJoCo model, the motors, their wear, and the truth."""
