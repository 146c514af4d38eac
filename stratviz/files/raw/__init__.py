"""From a path to text: the disk, compression, encodings and XML."""
