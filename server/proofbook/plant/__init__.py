"""The register: tags, devices, test plans and safety functions."""
