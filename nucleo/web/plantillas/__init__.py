"""The template tags and filters that nucleo.templatetags.amparo gathers."""
