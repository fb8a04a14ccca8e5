"""A small shop to try the refactorings on."""
