"""The samples of the IMU and the feet, checked and latched once a tick."""
