"""A raft on soft soil. Depth z runs down from the ground; settlement and pressure are positive downwards."""
