services:
  api:
    build: .
    image: ukp-service
    ports:
      - "${PUBLISH:-127.0.0.1:8000}:8000"
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
