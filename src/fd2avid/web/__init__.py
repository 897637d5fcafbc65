"""What people click: the pages of `fd2avid serve`. They call the verbs, and only that command imports them.

A request goes this way:

    server.py     listens on 127.0.0.1
    app.py        lets it past the guards, picks its language, and makes a page of any failure
    pages/        has a module for each page, which fills a file of templates/
    site.py       turns the names that a page is given into paths within the folder
    jobs.py       does long work in a process of its own: a verb, as `runs.py` has it, or one of `readings/`
    form.py       saves a form's answers, whose fields `fields.py` makes of a registry, by way of `toml_file.py`

Deliver has several steps. `study.py` says which they are and what each lacks, and `step_form.py` saves one.
"""
