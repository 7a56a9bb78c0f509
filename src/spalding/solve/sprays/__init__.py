"""Droplets of many sizes: each alone in the gas, or all changing it together."""
