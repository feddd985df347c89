# The dashboard in a container. A Hugging Face Space expects user 1000 and port 7860.
FROM python:3.11-slim
RUN useradd --create-home --uid 1000 app
USER app
ENV PATH=/home/app/.local/bin:$PATH STREAMLIT_SERVER_HEADLESS=true
WORKDIR /home/app
COPY --chown=app . source
RUN pip install --user --no-cache-dir ./source
EXPOSE 7860
CMD ["jdcore", "app", "--host", "0.0.0.0", "--port", "7860"]
