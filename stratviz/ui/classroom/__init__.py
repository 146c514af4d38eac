"""A class that plays from its phones: the teacher's page, and the plain page and routes that the phones use."""
