include: [tests]
