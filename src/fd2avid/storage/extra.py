from fd2avid.storage.memory import require as require
