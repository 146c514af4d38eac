"""What all work shares: threads, memory, progress reports, size limits and the install folder."""
