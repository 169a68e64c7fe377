mail:
  retries: 3
