"""What Streamlit runs again after each change."""

from omjax.app.page import show

show()
