"""Import paths that readers' notebooks use, each leading to where its code lives."""
