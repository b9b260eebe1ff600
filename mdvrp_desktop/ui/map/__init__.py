"""The map: what is drawn (scene), how (painting), and the canvas that the planner pans and drags on."""
