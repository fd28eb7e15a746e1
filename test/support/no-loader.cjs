// tap loads every module through a thread of its own, to note it for --changed and for coverage. We use neither,
// it costs each test file a second, and tap has no setting for it.
require('node:module').register = () => {};
