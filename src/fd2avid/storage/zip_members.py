from fd2avid.storage.zipped import damage_as_finding as damage_as_finding
