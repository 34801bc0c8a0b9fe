"""Foot contact, body posture and odometry, from what the sensors report."""
