"""The count of each line's fatigue damage."""
