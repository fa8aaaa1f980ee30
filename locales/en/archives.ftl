# What archives hold, and how asking them can fail.
