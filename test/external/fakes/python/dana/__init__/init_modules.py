from dana.core.runtime.modules.loader import ModuleLoader


def initialize_module_system(search_paths):
    ModuleLoader.search_paths = search_paths
