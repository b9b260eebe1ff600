"""Child processes. CBC cannot be interrupted and can crash, so all solving happens in processes that can be ended."""
