from omjax.cli import main

main()
