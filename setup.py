"""All settings are in pyproject.toml. This makes an editable install enable the extension too."""

from setuptools import Distribution, setup


class WithDataFiles(Distribution):
    has_data = Distribution.has_data_files  # an editable build asks by this name, which is missing


setup(distclass=WithDataFiles)
