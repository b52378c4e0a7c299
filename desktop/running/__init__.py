"""What runs behind the window: the station, its threads and its clock."""
