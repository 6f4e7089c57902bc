"""Files in, by `importing`, and files out, by `exporting`."""
