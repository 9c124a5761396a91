import numpy as np

WRONG = [
    ("center_and_radius", lambda x: (x.mean(), x.std()), "do not average"),
    ("center_and_radius", lambda x: (x.mean(), x.size * x.var()), "squared radius"),
    ("center_and_radius", lambda x: (x.mean(), np.linalg.norm(x)), "to the center"),
    ("center_and_radius", lambda x: (np.median(x), np.sqrt(x.size * x.var())), "mean of x"),
    ("squared_legs", lambda z, y: (np.sum((z - y) ** 2), 0), "average optimum"),
    ("squared_legs", lambda z, y: (np.sum((z - y.mean()) ** 2), y.size * y.var()), "A + B"),
]
