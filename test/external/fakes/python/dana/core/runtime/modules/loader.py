import os


class ModuleLoader:
    search_paths = []

    def _find_spec_with_context(self, name, importer=None):
        exists = any(os.path.exists(os.path.join(path, f"{name}.na")) for path in self.search_paths)
        return exists and not name.startswith("_")
