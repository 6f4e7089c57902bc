FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 LINEBALANCE_CACHE_DIR=/var/cache/linebalance
RUN useradd --create-home --uid 10001 linebalance && install -d -o linebalance /var/cache/linebalance

COPY . /tmp/source
RUN pip install --no-cache-dir --constraint /tmp/source/constraints.txt /tmp/source && rm -r /tmp/source

USER 10001
WORKDIR /home/linebalance
# Compiled for the building machine's processor. On another kind, a worker compiles again as it starts.
RUN linebalance warm

EXPOSE 8000
CMD ["linebalance", "serve", "--host", "0.0.0.0"]
