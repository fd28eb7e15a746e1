class LarkError(Exception):
    pass
