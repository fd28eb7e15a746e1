class ParseError(Exception):
    pass


class SandboxError(Exception):
    pass
