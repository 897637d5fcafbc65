"""What fd2avid does. Each verb has a folder, and starts in the file of its own name."""
