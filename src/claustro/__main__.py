from claustro.cli import main

main()
