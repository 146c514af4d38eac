"""Small parts that any page may use: controls, safe text, colours and charts."""
