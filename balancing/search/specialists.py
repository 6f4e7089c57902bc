def specialist_arms(search, engine):
    return []
