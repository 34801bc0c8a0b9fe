"""Everything between an IMU's samples and the controller, which believes what it is given."""
