from _cmfpt_command import main

main()
