"""What went wrong. A symptom has several causes, and the world's are weighed before the robot's.

The world's are `blockage` (it pushes at something) and `hazards` (it has tipped over, hangs on an
edge, or is in a hand). A part is blamed only once the world is ruled out: a leg, by `lameness`, if
nothing holds the robot and the map shows no hole; a servo, by `following`, if it does not come when
it is backed off; the IMU's `mounting`, if it tilts in step with the legs.
"""
