"""Force-directed layout."""

import numpy as np

from stratviz.kernels.jit import Array, vectorised


@vectorised
def relax(x: Array, y: Array, ends: Array, pull: Array, free: Array, heats: Array) -> None:
    """Move the `free` nodes once per heat, by at most that far: all repel, edges and the centre attract."""
    n = len(x)
    fx, fy = np.empty(n, np.float32), np.empty(n, np.float32)
    for heat in heats:
        for i in range(n):
            sx = sy = np.float32(0.0)
            xi, yi = x[i], y[i]
            for j in range(n):
                dx, dy = xi - x[j], yi - y[j]
                near = np.float32(1.0) / (dx * dx + dy * dy + np.float32(0.01))
                push = near + np.float32(14.0) * near * near  # the second term keeps nodes from touching
                sx += dx * push
                sy += dy * push
            fx[i], fy[i] = sx - np.float32(0.55) * xi, sy - np.float32(1.1) * yi
        for e in range(len(pull)):
            u, v = ends[e, 0], ends[e, 1]
            dx, dy = x[v] - x[u], y[v] - y[u]
            force = pull[e] * np.sqrt(dx * dx + dy * dy)
            fx[u] += force * dx
            fy[u] += force * dy
            fx[v] -= force * dx
            fy[v] -= force * dy
        for i in range(n):
            step = free[i] * heat / (np.sqrt(fx[i] * fx[i] + fy[i] * fy[i]) + 2.0)
            x[i] += step * fx[i]
            y[i] += step * fy[i]
