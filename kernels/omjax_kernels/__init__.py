"""The formulae of omjax: arrays in, arrays out.

Every kernel works element by element, in the precision of its arguments, and can be put under
``jit``, ``vmap``, ``jvp`` and ``grad``. None holds a short inner axis such as quadrature nodes:
under ``vmap`` that axis would be the one that gets vectorised, in place of the designs.
"""
