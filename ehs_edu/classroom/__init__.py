"""Getting the notebooks to learners. Internal: use it through the ``ehs-edu`` command."""
