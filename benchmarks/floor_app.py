"""The floor of the slider benchmark: one slider, one curve chart and one heatmap, and no computation."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st


@st.cache_resource
def figures() -> list[tuple[go.Figure, go.Figure]]:
    stream = np.random.default_rng(0)
    return [
        (go.Figure([go.Scatter(y=y) for y in stream.random((4, 30))]), go.Figure(go.Heatmap(z=stream.random((5, 5)))))
        for _ in range(19)
    ]


st.set_page_config(layout="wide")
position = st.sidebar.slider("Position", 0, 18, 5, key="cond_a")
for column, figure in zip(st.columns(2), figures()[position], strict=True):
    column.plotly_chart(figure, height=380)
